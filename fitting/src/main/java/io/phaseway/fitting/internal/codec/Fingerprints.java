package io.phaseway.fitting.internal.codec;

/** 64-bit hashes that are stored, and so must never change: FNV-1a, then SplitMix64's finisher. */
public final class Fingerprints {
  private Fingerprints() {}

  public static long of(String one, String other, long number) {
    long bits = text(text(0xcbf29ce484222325L, one), other) ^ (number * 0x9e3779b97f4a7c15L);
    bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }

  private static long text(long start, String text) {
    long hash = start;
    for (int k = 0; k < text.length(); k++) {
      hash = (hash ^ text.charAt(k)) * 0x100000001b3L;
    }
    return (hash ^ (0x10000 + text.length())) * 0x100000001b3L;
  }
}
