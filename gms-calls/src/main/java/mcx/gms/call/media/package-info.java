/** Session descriptions, and what a call needs of the sockets that carry its media. */
@NullMarked
package mcx.gms.call.media;

import org.jspecify.annotations.NullMarked;
