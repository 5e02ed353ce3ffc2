/** Floor control and its messages (TS 24.380). */
@NullMarked
package mcx.gms.call.floor;

import org.jspecify.annotations.NullMarked;
