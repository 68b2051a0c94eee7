package io.phaseway.solver.internal.lattice;

/**
 * The inner loops of the on-time solver.
 *
 * <p>HotSpot 17 vectorises a loop over float arrays only if every array is read at the same index
 * and the body has no branch. So shifts go through {@code System.arraycopy}, and a choice is made
 * with a mask of zeros and ones.
 */
public final class Vectors {
  private static final float STEEP = 1e12f;

  private Vectors() {}

  /** {@code out = weight * in} over the first n elements. */
  public static void scale(float[] out, float weight, float[] in, int n) {
    for (int k = 0; k < n; k++) {
      out[k] = weight * in[k];
    }
  }

  /** {@code out += weight * in} over the first n elements. */
  public static void addScaled(float[] out, float weight, float[] in, int n) {
    for (int k = 0; k < n; k++) {
      out[k] += weight * in[k];
    }
  }

  /** {@code out[k + offset] += weight * in[k]} for k below n. */
  public static void addShifted(
      float[] out, int offset, float weight, float[] in, int n, float[] scratch) {
    System.arraycopy(in, 0, scratch, offset, n);
    for (int k = offset; k < offset + n; k++) {
      out[k] += weight * scratch[k];
    }
  }

  /** Raises {@code best} to {@code rival} where that is higher, and marks those places with 1. */
  public static void contest(float[] best, float[] rival, float[] mask, int n) {
    for (int k = 0; k < n; k++) {
      mask[k] = Math.min(1f, Math.max(0f, (rival[k] - best[k]) * STEEP));
    }
    blend(best, rival, mask, n);
  }

  /** Takes {@code in} where the mask is 1 and keeps {@code out} where it is 0. */
  public static void blend(float[] out, float[] in, float[] mask, int n) {
    for (int k = 0; k < n; k++) {
      out[k] += mask[k] * (in[k] - out[k]);
    }
  }
}
