/** Where whole objects are: the channels that hold a position, and the distance and direction between two. */
package dev.subspan.engine.position;
