package io.github.ndarrayspark.interchange.internal.cf;

import java.util.List;
import java.util.Set;

/** Tells when two spellings of units mean the same. */
public final class Units {
  /** Spellings of one unit, in the form that {@link #normal} gives. */
  private static final List<Set<String>> SYNONYMS =
      List.of(
          Set.of("K", "kelvin", "Kelvin", "degK", "degreeK", "degreesK"),
          Set.of(
              "degC",
              "°C",
              "celsius",
              "Celsius",
              "degreeC",
              "degreesC",
              "degreeCelsius",
              "degreesCelsius"),
          Set.of("degreesnorth", "degreenorth", "degreesN", "degreeN"),
          Set.of("degreeseast", "degreeeast", "degreesE", "degreeE"),
          Set.of("m", "meter", "meters", "metre", "metres"),
          Set.of("hPa", "mbar", "millibar", "millibars"),
          Set.of("ms-1", "m/s"),
          Set.of("%", "percent"));

  private Units() {}

  public static boolean areSame(String units, String other) {
    String own = normal(units);
    String theirs = normal(other);
    return own.equals(theirs)
        || SYNONYMS.stream().anyMatch(names -> names.contains(own) && names.contains(theirs));
  }

  private static String normal(String units) {
    return units.replaceAll("[\\s_^]|\\*\\*", "");
  }
}
