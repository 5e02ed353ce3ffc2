/** The flows that {@code gms check} drives over the wire, and their clients. */
@NullMarked
package mcx.gms.deploy.check;

import org.jspecify.annotations.NullMarked;
