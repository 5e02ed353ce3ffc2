package mcx.gms.kms;

import java.time.Instant;
import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.MikeyMessage;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.PercentCoding;

/** The path of a request for key sets: {@code keyprov}, then an identity if any, then a time if any (TS 33.180 D.2.4). */
record KeyProvRequest(Optional<Instant> time) {
    /**
     * Refuses any identity but the holder's. An identity that is not encoded may have slashes of its own.
     *
     * @param path what follows {@code keyprov/}
     */
    static KeyProvRequest parse(String path, McpttId holder) {
        String steps = path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
        if (steps.isEmpty() || names(steps, holder)) {
            return new KeyProvRequest(Optional.empty());
        }
        int slash = steps.lastIndexOf('/');
        if (slash < 0 || !names(steps.substring(0, slash), holder)) {
            throw Refusal.forbidden(holder + " gets only the own keys");
        }
        String time = steps.substring(slash + 1);
        if (!time.matches("(\\p{XDigit}{8}){1,2}")) {
            throw Refusal.malformed(Refusal.quote(time) + " is not an NTP time in 16 hexadecimal digits");
        }
        return new KeyProvRequest(Optional.of(MikeyMessage.ntpTime(Bytes.hex(time))));
    }

    private static boolean names(String written, McpttId holder) {
        return McpttId.tryParse(written).equals(Optional.of(holder))
                || McpttId.tryParse(PercentCoding.decode(written)).equals(Optional.of(holder));
    }
}
