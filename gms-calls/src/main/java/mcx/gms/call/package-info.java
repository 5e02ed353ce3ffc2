/** Broadcast group calls (TS 24.379 10.1.1, TS 24.380). Nothing outside the call packages depends on them. */
@NullMarked
package mcx.gms.call;

import org.jspecify.annotations.NullMarked;
