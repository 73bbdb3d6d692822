/** The names, order, scale and gaps of a stream's channels. */
package dev.subspan.engine.channel;
