package dev.subspan.codec.file;

import dev.subspan.codec.text.BadInput;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.lz4.Lz4HadoopStreams;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Unpacks Parquet's pages without Hadoop's codecs or native code, and refuses one that claims too large a size. */
final class ParquetPages implements CompressionCodecFactory {

    private final long mostBytes;

    ParquetPages(long mostBytes) {
        this.mostBytes = mostBytes;
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return new BytesInputDecompressor() {
            @Override
            public BytesInput decompress(BytesInput packed, int size) throws IOException {
                return codec == CompressionCodecName.UNCOMPRESSED
                        ? packed
                        : BytesInput.from(unpack(codec, packed.toInputStream().readAllBytes(), size));
            }

            @Override
            public void decompress(ByteBuffer in, int packedSize, ByteBuffer out, int size) throws IOException {
                byte[] packed = new byte[packedSize];
                in.get(packed);
                out.put(codec == CompressionCodecName.UNCOMPRESSED ? packed : unpack(codec, packed, size));
            }

            @Override
            public void release() {}
        };
    }

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        throw new UnsupportedOperationException("files are only read");
    }

    @Override
    public void release() {}

    private byte[] unpack(CompressionCodecName codec, byte[] packed, int size) throws IOException {
        if (size > mostBytes) {
            throw new BadInput("a page unpacks to " + size + " bytes, which do not fit in memory; write smaller pages");
        } else if (size == 0) {
            return new byte[0];
        } else if (codec == CompressionCodecName.GZIP) {
            return new GZIPInputStream(new ByteArrayInputStream(packed)).readNBytes(size);
        }
        Decompressor unpacker = switch (codec) {
            case SNAPPY -> new SnappyDecompressor();
            case ZSTD -> new ZstdDecompressor();
            case LZ4_RAW, LZ4 -> new Lz4Decompressor();
            default -> throw new BadInput("its pages are packed by " + codec + "; write it with snappy, zstd or gzip");
        };
        byte[] page = new byte[size];
        if (codec == CompressionCodecName.LZ4
                && packed.length > 8
                && Integer.compareUnsigned(ByteBuffer.wrap(packed).getInt(), size) <= 0) {
            // Hadoop puts sizes before its blocks. Other writers of this codec do not.
            return new Lz4HadoopStreams()
                    .createInputStream(new ByteArrayInputStream(packed))
                    .readNBytes(size);
        } else if (unpacker.decompress(packed, 0, packed.length, page, 0, size) != size) {
            throw new IOException("a page is shorter than it says");
        }
        return page;
    }
}
