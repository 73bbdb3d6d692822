/** Each setting declared once, and the settings of one run. */
package dev.subspan.config;
