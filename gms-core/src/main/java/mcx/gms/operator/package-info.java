/** The people and programs that use the console and its API. */
@NullMarked
package mcx.gms.operator;

import org.jspecify.annotations.NullMarked;
