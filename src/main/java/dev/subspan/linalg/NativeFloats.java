package dev.subspan.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;

/**
 * One thread's native memory for single-precision products. An array would be copied there and back in every call, so
 * the last matrix stays here while it is in use.
 */
final class NativeFloats {

    /** Larger matrices go as arrays, so that no thread holds on to much. */
    private static final int MOST_KEPT = 1 << 20;

    private FloatBuffer left = allocate(0);
    private FloatBuffer right = allocate(0);
    private FloatBuffer result = allocate(0);
    private WeakReference<FloatMatrix> kept = new WeakReference<>(null);

    void multiply(float[] block, int height, FloatMatrix matrix, float[] product) {
        int inner = matrix.rows();
        int columns = matrix.columns();
        float[] data = matrix.data();
        int order = CblasColMajor;
        int plain = CblasNoTrans;
        if (data.length > MOST_KEPT) {
            cblas_sgemm(order, plain, plain, height, columns, inner, 1, block, height, data, inner, 0, product, height);
            return;
        }
        if (!kept.refersTo(matrix)) {
            right = withRoom(right, data.length).put(0, data);
            kept = new WeakReference<>(matrix);
        }
        left = withRoom(left, block.length).put(0, block);
        result = withRoom(result, height * columns);
        cblas_sgemm(order, plain, plain, height, columns, inner, 1, left, height, right, inner, 0, result, height);
        result.get(0, product, 0, height * columns);
    }

    private static FloatBuffer withRoom(FloatBuffer buffer, int size) {
        return buffer.capacity() >= size ? buffer : allocate(size + size / 2);
    }

    /** Aligned alike in every thread, so that no kernel can round differently from one to the next. */
    private static FloatBuffer allocate(int size) {
        int line = 64;
        return ByteBuffer.allocateDirect(size * Float.BYTES + 2 * line)
                .alignedSlice(line)
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
    }
}
