/** The one type of the network module that library users meet: the error for unusable input. */
package io.phaseway.network;
