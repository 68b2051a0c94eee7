/** Puts a running service together from its settings: broker, roles and HTTP. */
package io.phaseway.deploy.internal.service;
