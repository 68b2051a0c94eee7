/** The service's settings: what there is to set, and how flags, variables and a file combine. */
package io.phaseway.streams.internal.config;
