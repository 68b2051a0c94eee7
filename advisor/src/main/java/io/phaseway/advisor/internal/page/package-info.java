/**
 * The web page: its files, and the routes under {@code /page} that feed it. Those routes change
 * with the page and are no stable interface. Nothing here does any work while no page is open.
 */
package io.phaseway.advisor.internal.page;
