/** One process's share of the service: its roles, what it follows, and what it can tell of them. */
package io.phaseway.advisor.internal.service;
