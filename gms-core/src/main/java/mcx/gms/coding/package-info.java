/** The content codings that HTTP and SIP bodies may come in. */
@NullMarked
package mcx.gms.coding;

import org.jspecify.annotations.NullMarked;
