package io.phaseway.network.internal.rules;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** The classes of vehicle that traffic signs tell apart, each with the size of a usual one. */
public enum VehicleClass {
  CAR(2, 1.9, 4.8, 2),
  GOODS(2.6, 2, 6, 3.5),
  HGV(4, 2.55, 16.5, 40),
  BUS(3.4, 2.55, 12, 18),
  TAXI(2, 1.9, 4.8, 2);

  public static final Set<VehicleClass> ALL =
      Collections.unmodifiableSet(EnumSet.allOf(VehicleClass.class));

  private final double heightM;
  private final double widthM;
  private final double lengthM;
  private final double weightT;

  VehicleClass(double heightM, double widthM, double lengthM, double weightT) {
    this.heightM = heightM;
    this.widthM = widthM;
    this.lengthM = lengthM;
    this.weightT = weightT;
  }

  /** The class of this name, in any letter case; anything else is bad input. */
  public static VehicleClass of(String text) {
    return ALL.stream()
        .filter(each -> each.text().equalsIgnoreCase(text.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    Limits.quote(text) + " is none of car, goods, hgv, bus and taxi"));
  }

  /** Reads a list that {@link #text(Set)} wrote. Spaces and semicolons part the names too. */
  public static Set<VehicleClass> allOf(String list) {
    return list.strip().equalsIgnoreCase("all")
        ? ALL
        : Arrays.stream(list.strip().split("[,;\\s]+"))
            .map(VehicleClass::of)
            .collect(Collectors.toCollection(() -> EnumSet.noneOf(VehicleClass.class)));
  }

  public static String text(Set<VehicleClass> classes) {
    return classes.equals(ALL)
        ? "all"
        : classes.stream().sorted().map(VehicleClass::text).collect(Collectors.joining(","));
  }

  public String text() {
    return name().toLowerCase(Locale.ROOT);
  }

  public double usual(Dimension dimension) {
    return switch (dimension) {
      case HEIGHT -> heightM;
      case WIDTH -> widthM;
      case LENGTH -> lengthM;
      case WEIGHT -> weightT;
    };
  }
}
