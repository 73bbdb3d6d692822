/** Where the stream changes regime: the cheapest path through the recent samples, and the settled segments. */
package dev.subspan.engine.segment;
