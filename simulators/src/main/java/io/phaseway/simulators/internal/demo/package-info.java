/**
 * {@code phaseway demo}: simulated vans that follow the advice over Kafka, each against twins with
 * an ordinary navigator and on a fixed route.
 */
package io.phaseway.simulators.internal.demo;
