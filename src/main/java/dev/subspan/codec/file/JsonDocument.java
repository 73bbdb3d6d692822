package dev.subspan.codec.file;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.Json;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.Senml;
import dev.subspan.codec.text.BadInput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** JSON whose records are not one a line: indented objects, or one array of all the rows, streamed row by row. */
final class JsonDocument implements RecordRows.Records {

    private final JsonParser json;
    private final boolean ofRows;
    private final int maxBytes;
    private final long linesAbove;

    private long line;

    private JsonDocument(JsonParser json, boolean ofRows, int maxBytes, long linesAbove) {
        this.json = json;
        this.ofRows = ofRows;
        this.maxBytes = maxBytes;
        this.linesAbove = linesAbove;
    }

    /** Picks by how the file starts. */
    static RecordRows.Records orLines(Lines lines, byte[] start, int maxBytes) throws IOException {
        boolean ofRows = false;
        boolean oneLine = true;
        try (JsonParser first = parser(Utf8Stream.withFallback(new ByteArrayInputStream(start), () -> {}))) {
            boolean array = first.nextToken() == JsonToken.START_ARRAY;
            int line = first.currentTokenLocation().getLineNr();
            JsonToken inner = first.nextToken();
            oneLine = first.currentTokenLocation().getLineNr() == line;
            ofRows = array && (inner == JsonToken.START_ARRAY || inner == JsonToken.START_OBJECT);
            if (ofRows && inner == JsonToken.START_OBJECT) {
                ofRows = !Senml.isRecord(Json.tree(first, Integer.MAX_VALUE));
            }
            while (!first.getParsingContext().inRoot() && first.nextToken() != null) {
                oneLine &= first.currentTokenLocation().getLineNr() == line;
            }
        } catch (JsonProcessingException | BadInput e) {
            // The start may end in mid-record. Real faults are met again, with their place.
            return open(lines, oneLine, ofRows, maxBytes);
        }
        return open(lines, oneLine, ofRows, maxBytes);
    }

    private static RecordRows.Records open(Lines lines, boolean oneLine, boolean ofRows, int maxBytes)
            throws IOException {
        return oneLine && !ofRows
                ? RecordRows.byLine(lines)
                : new JsonDocument(parser(lines.rest()), ofRows, maxBytes, lines.linesRead());
    }

    private static JsonParser parser(InputStream in) throws IOException {
        return Json.FACTORY
                .createParser(in)
                .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS.mappedFeature())
                .enable(JsonReadFeature.ALLOW_YAML_COMMENTS.mappedFeature());
    }

    @Override
    public @Nullable Decoded next(RecordDecoder decoder) throws IOException {
        try {
            JsonToken token = json.nextToken();
            while (ofRows && token != null && isOuterBracket(token)) {
                token = json.nextToken();
            }
            line = json.currentTokenLocation().getLineNr();
            return token == null ? null : decoder.decodeTree(Json.tree(json, maxBytes));
        } catch (JsonProcessingException e) {
            line = json.currentLocation().getLineNr();
            throw new BadInput(Json.reason(e));
        }
    }

    @Override
    public long line() {
        return linesAbove + line;
    }

    private boolean isOuterBracket(JsonToken token) {
        int depth = json.getParsingContext().getNestingDepth();
        return token == JsonToken.START_ARRAY ? depth == 1 : token == JsonToken.END_ARRAY;
    }
}
