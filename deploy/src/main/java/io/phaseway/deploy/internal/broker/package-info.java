/** A real Kafka broker inside the process, and the folder that holds its data. */
package io.phaseway.deploy.internal.broker;
