/** Numbers, times and names as people write them. */
package dev.subspan.codec.text;
