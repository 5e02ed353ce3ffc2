/** The UDP sockets of calls: the relay of speech, and floor control with its SRTCP. */
@NullMarked
package mcx.gms.sip.media;

import org.jspecify.annotations.NullMarked;
