package mcx.gms.mikey;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The derivations of TS 33.180 annex F. */
public final class Derivations {
    private static final int LOW_28_BITS = 0x0FFF_FFFF;

    private Derivations() {}

    /** The identifier of a URI in one key period (F.2.1). */
    static Bytes uid(String uri, String kmsUri, long period, long offset, long number) {
        return input(
                        0,
                        Bytes.utf8("MIKEY-SAKKE-UID"),
                        Bytes.utf8(uri),
                        Bytes.utf8(kmsUri),
                        shortest(period),
                        shortest(offset),
                        shortest(number))
                .sha256();
    }

    /** Turns a GMK-ID into a user's GUK-ID, and back (F.1.3). */
    static int salted(int id, Bytes gmk, String user) {
        return id ^ (kdf(gmk, 0x50, Bytes.utf8(user)).toInt() & LOW_28_BITS);
    }

    /** The key that protects key parameters. */
    static Bytes payloadKey(Bytes key, int payloadKeyId) {
        return kdf(key, 0x53, Bytes.number(payloadKeyId, 4));
    }

    public static Bytes xmlConfidentialityKey(Key xpk, String user) {
        return kdf(xpk.secret(), 0x51, Bytes.utf8(user), Bytes.number(xpk.id(), 4));
    }

    public static Bytes xmlIntegrityKey(Key xpk, String user) {
        return kdf(xpk.secret(), 0x52, Bytes.utf8(user), Bytes.number(xpk.id(), 4));
    }

    /** The SRTP master key of a crypto session (RFC 3830 4.1.3). The key's ID is the CSB ID. */
    public static Bytes masterKey(Key key, int session, Bytes random) {
        return prf(key, 0x2AD01C64, session, random).slice(0, 16);
    }

    public static Bytes masterSalt(Key key, int session, Bytes random) {
        return prf(key, 0x39A2C14B, session, random).slice(0, 12);
    }

    /** PRF-HMAC-SHA-256 (RFC 6043 6.1), for a key and an output of at most 256 bits. */
    private static Bytes prf(Key key, int constant, int session, Bytes random) {
        Bytes label =
                Bytes.join(Bytes.number(constant, 4), Bytes.number(session, 1), Bytes.number(key.id(), 4), random);
        return hmac(key.secret(), Bytes.join(hmac(key.secret(), label), label));
    }

    /** The function in TS 33.220 B.2: its low 128 bits, or all of it for a key of 256 bits. */
    private static Bytes kdf(Bytes key, int code, Bytes... parameters) {
        return hmac(key, input(code, parameters)).last(key.length() == 32 ? 32 : 16);
    }

    private static Bytes hmac(Bytes key, Bytes text) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key.toArray(), "HmacSHA256"));
            return Bytes.of(mac.doFinal(text.toArray()));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Each length follows its parameter. */
    private static Bytes input(int code, Bytes... parameters) {
        return Stream.of(parameters)
                .reduce(Bytes.number(code, 1), (done, next) -> Bytes.join(done, next, Bytes.number(next.length(), 2)));
    }

    private static Bytes shortest(long value) {
        return Bytes.number(value, Math.max(1, (BigInteger.valueOf(value).bitLength() + 7) / 8));
    }
}
