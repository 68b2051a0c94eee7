package io.phaseway.network.internal.hierarchy;

import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * A hierarchy's arcs in one direction of travel, each kept at its lower vertex and sorted by its
 * higher one. They are added vertex by vertex, and never change after that.
 */
final class UpwardArcs {
  /** A vertex's arcs are from start[vertex] up to start[vertex + 1]. */
  final int[] start;

  int[] higher = new int[16];
  int[] lower = new int[16];

  /** The arcs with one higher vertex form a list, which ends with −1. */
  final int[] firstTo;

  int[] nextTo = new int[16];
  int count;

  UpwardArcs(int vertices) {
    start = new int[vertices + 1];
    firstTo = new int[vertices];
    Arrays.fill(firstTo, -1);
  }

  /**
   * Gives the next vertex its arcs: those of its own turns, and a shortcut for each way through a
   * lower vertex that it meets by an {@code opposite} arc.
   */
  void contract(int vertex, int[] neighbours, UpwardArcs opposite, int[] seenBy) {
    IntConsumer add =
        other -> {
          if (other > vertex && seenBy[other] != vertex + 1) {
            seenBy[other] = vertex + 1;
            resize(count < higher.length ? higher.length : 2 * count);
            higher[count++] = other;
          }
        };
    Arrays.stream(neighbours).forEach(add);
    for (int via = opposite.firstTo[vertex]; via >= 0; via = opposite.nextTo[via]) {
      int middle = opposite.lower[via];
      for (int arc = start[middle + 1] - 1; arc >= start[middle] && higher[arc] > vertex; arc--) {
        add.accept(higher[arc]);
      }
    }
    start[vertex + 1] = count;
    Arrays.sort(higher, start[vertex], count);
    for (int arc = start[vertex]; arc < count; arc++) {
      lower[arc] = vertex;
      nextTo[arc] = firstTo[higher[arc]];
      firstTo[higher[arc]] = arc;
    }
  }

  /**
   * Lowers the costs of a vertex's arcs to those of the ways through lower vertices, whose own arcs
   * have their final costs. {@code least} is room for a cost by vertex.
   */
  void customize(int vertex, int[] costs, UpwardArcs opposite, int[] oppositeCosts, int[] least) {
    int[] heads = higher;
    for (int arc = start[vertex]; arc < start[vertex + 1]; arc++) {
      least[heads[arc]] = costs[arc];
    }
    for (int via = opposite.firstTo[vertex]; via >= 0; via = opposite.nextTo[via]) {
      int first = start[opposite.lower[via]];
      int cost = oppositeCosts[via];
      for (int arc = start[opposite.lower[via] + 1] - 1;
          arc >= first && heads[arc] > vertex;
          arc--) {
        least[heads[arc]] = Math.min(least[heads[arc]], cost + costs[arc]);
      }
    }
    for (int arc = start[vertex]; arc < start[vertex + 1]; arc++) {
      costs[arc] = least[heads[arc]];
    }
  }

  int find(int low, int high) {
    return Arrays.binarySearch(higher, start[low], start[low + 1], high);
  }

  void resize(int length) {
    if (length != higher.length) {
      higher = Arrays.copyOf(higher, length);
      lower = Arrays.copyOf(lower, length);
      nextTo = Arrays.copyOf(nextTo, length);
    }
  }
}
