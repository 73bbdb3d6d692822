/** Bytes and files to readings; results and state to bytes. */
package dev.subspan.codec;
