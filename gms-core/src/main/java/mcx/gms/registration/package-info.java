/** The registrations at the SIP core, as far as an application server learns of them (TS 24.229 5.7.1.1). */
@NullMarked
package mcx.gms.registration;

import org.jspecify.annotations.NullMarked;
