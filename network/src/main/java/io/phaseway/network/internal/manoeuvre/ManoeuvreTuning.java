package io.phaseway.network.internal.manoeuvre;

/**
 * How angles and distances become words. Angles are degrees from straight ahead.
 *
 * @param sightM how far along an edge its direction is judged, which evens out a kink at the
 *     junction
 * @param straight up to this a turn is "straight"
 * @param slight up to this it is "slight"
 * @param sharp from this it is "sharp"
 * @param ahead a road within this leads ahead: one is followed without a word, and two are a fork
 * @param lowerRanks a road so many classes lower is no rival to the one that is followed
 * @param medianM two turns to one side within this, back onto the same road, are one U-turn
 */
record ManoeuvreTuning(
    double sightM,
    double straight,
    double slight,
    double sharp,
    double ahead,
    int lowerRanks,
    double medianM) {
  static final ManoeuvreTuning DEFAULT = new ManoeuvreTuning(15, 20, 55, 135, 40, 2, 40);
}
