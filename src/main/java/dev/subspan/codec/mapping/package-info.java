/** What was decided about an input, and the step that applies it to the channels of files and topics alike. */
package dev.subspan.codec.mapping;
