/** The trial login: OpenID Connect with passwords, for a server without an identity server (TS 33.180 annex B). */
@NullMarked
package mcx.gms.login;

import org.jspecify.annotations.NullMarked;
