/** A live stream's records on their way to its model: joined into instants where need be, and without counters. */
package dev.subspan.codec.live;
