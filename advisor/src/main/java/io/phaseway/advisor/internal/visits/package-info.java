/**
 * What happened at the stops, for the office: the stops topic, which tells each change once, and
 * the record of visits, which keeps the newest word on each.
 */
package io.phaseway.advisor.internal.visits;
