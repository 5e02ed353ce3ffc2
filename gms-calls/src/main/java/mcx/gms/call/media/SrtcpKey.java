package mcx.gms.call.media;

import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Derivations;
import mcx.gms.mikey.Key;

/**
 * What protects floor control on one hop (TS 33.180 9.4.6).
 *
 * @param id that of the CSK or the SPK, which each packet carries as its MKI
 */
public record SrtcpKey(int id, Bytes masterKey, Bytes masterSalt) {
    private static final int MCPTT_FLOOR_CONTROL = 6;

    /** Derives from a key, and the RAND of the MIKEY message that brought it. */
    public static SrtcpKey derive(Key key, Bytes random) {
        return new SrtcpKey(
                key.id(),
                Derivations.masterKey(key, MCPTT_FLOOR_CONTROL, random),
                Derivations.masterSalt(key, MCPTT_FLOOR_CONTROL, random));
    }
}
