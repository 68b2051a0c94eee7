package io.phaseway.network.internal.osm;

import java.util.List;
import java.util.Map;

/** Receives the elements of an OpenStreetMap file, in whatever order it holds them. */
interface Elements {
  /** One member of a relation. */
  record Member(String type, long ref, String role) {}

  /** Whether this pass is after nodes only; otherwise it is after ways and relations only. */
  boolean wantsNodes();

  /** Coordinates are in units of 1e-7 degrees, as OpenStreetMap keeps them. */
  void node(long id, int lat, int lon, Map<String, String> tags);

  void way(long id, long[] nodes, Map<String, String> tags);

  void relation(long id, List<Member> members, Map<String, String> tags);
}
