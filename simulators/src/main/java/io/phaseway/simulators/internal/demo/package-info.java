/**
 * {@code phaseway demo}: simulated vans that follow the advice over Kafka, each against a twin with
 * an ordinary navigator.
 */
package io.phaseway.simulators.internal.demo;
