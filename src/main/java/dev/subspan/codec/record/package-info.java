/** One record's bytes to readings, in each form that producers send. */
package dev.subspan.codec.record;
