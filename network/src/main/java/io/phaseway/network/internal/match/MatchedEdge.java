package io.phaseway.network.internal.match;

/**
 * A vehicle's drive over an edge, or over a part of one where a match begins, ends or turns round.
 *
 * @param from the fraction of the edge at which the drive began
 * @param to the fraction at which it ended
 * @param pausedMs the part of the time that was spent at a stop, and not in traffic
 * @param fixIntervalMs how far apart the fixes were between which it passed a junction of the edge;
 *     the longer of the two. Its times are known only that well
 * @param whole whether the vehicle came in by one junction and left by the other
 */
public record MatchedEdge(
    int edge,
    double from,
    double to,
    long enteredMs,
    long exitedMs,
    long pausedMs,
    long fixIntervalMs,
    boolean whole) {}
