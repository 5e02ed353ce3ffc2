/** Which users are suspended, and how every node comes to refuse them. */
@NullMarked
package mcx.gms.suspension;

import org.jspecify.annotations.NullMarked;
