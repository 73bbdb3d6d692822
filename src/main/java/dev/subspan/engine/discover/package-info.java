/** The full solve: which stretches are one regime, and which standing id each inherits. */
package dev.subspan.engine.discover;
