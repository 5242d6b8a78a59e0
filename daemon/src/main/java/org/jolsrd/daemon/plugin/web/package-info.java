/** The status page and Prometheus metrics, in the place of olsrd_httpinfo. */
@NullMarked
package org.jolsrd.daemon.plugin.web;

import org.jspecify.annotations.NullMarked;
