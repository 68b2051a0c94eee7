/** {@code phaseway simulate}: rival strategies drive the same trips through the same traffic. */
package io.phaseway.simulators.internal.race;
