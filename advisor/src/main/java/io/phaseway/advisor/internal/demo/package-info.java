/**
 * The routes through which the page watches and disturbs the demo. Outside the demo they answer
 * 404.
 */
package io.phaseway.advisor.internal.demo;
