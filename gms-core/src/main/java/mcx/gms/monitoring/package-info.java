/** The figures that operators read. */
@NullMarked
package mcx.gms.monitoring;

import org.jspecify.annotations.NullMarked;
