/**
 * The HTTP API. Micronaut finds every controller of this module; one may ask for the {@code
 * Pipeline} in its constructor, and throws a {@code Problem} to refuse.
 */
package io.phaseway.advisor.internal.http;
