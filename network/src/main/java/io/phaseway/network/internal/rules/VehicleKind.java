package io.phaseway.network.internal.rules;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/**
 * A kind of vehicle in the fleet.
 *
 * @param sizes by dimension; one that is left out is that of a usual vehicle of the class
 * @param maxSpeedKmh infinite if only the roads limit it
 */
public record VehicleKind(
    String name,
    VehicleClass vehicleClass,
    Map<Dimension, Double> sizes,
    double maxSpeedKmh,
    boolean avoidsTolls,
    boolean avoidsFerries) {

  /** The kind that always exists, unless the fleet gives its own {@code car}. */
  public static final VehicleKind CAR =
      new VehicleKind("car", VehicleClass.CAR, Map.of(), Double.POSITIVE_INFINITY, false, false);

  public boolean isCar() {
    return name.equals(CAR.name);
  }

  public double size(Dimension dimension) {
    return sizes.getOrDefault(dimension, vehicleClass.usual(dimension));
  }

  /** A vehicle of a class that fits anywhere and avoids nothing. */
  public static VehicleKind unlimited(VehicleClass vehicleClass) {
    Map<Dimension, Double> none = new EnumMap<>(Dimension.class);
    Arrays.stream(Dimension.values()).forEach(dimension -> none.put(dimension, 0.0));
    return new VehicleKind(
        vehicleClass.text(), vehicleClass, none, Double.POSITIVE_INFINITY, false, false);
  }
}
