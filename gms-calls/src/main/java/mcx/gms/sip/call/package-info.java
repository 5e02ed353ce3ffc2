/** The SIP side of calls: the servlet for INVITE, and the dialogs that it keeps. */
@NullMarked
package mcx.gms.sip.call;

import org.jspecify.annotations.NullMarked;
