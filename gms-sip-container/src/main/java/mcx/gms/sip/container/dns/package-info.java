/** A caching stub resolver that never makes its caller wait. dnsjava reads and writes the messages, and Netty carries them. */
@NullMarked
package mcx.gms.sip.container.dns;

import org.jspecify.annotations.NullMarked;
