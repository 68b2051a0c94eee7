package io.phaseway.network.internal.manoeuvre;

import org.jspecify.annotations.Nullable;

/**
 * Something that a driver must do or know at a junction, in OSRM's words.
 *
 * @param index the place in the path of the edge that it leads into; the path's length for an
 *     arrival
 * @param modifier the direction, such as {@code slight left}; null for a departure or an arrival
 * @param exit which exit of a roundabout to take, from 1; 0 if it does not apply
 * @param onto the edge whose road is driven afterwards
 */
public record Manoeuvre(int index, String type, @Nullable String modifier, int exit, int onto) {
  public static final String DEPART = "depart";
  public static final String ARRIVE = "arrive";
}
