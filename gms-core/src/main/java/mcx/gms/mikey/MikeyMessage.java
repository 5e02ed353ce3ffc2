package mcx.gms.mikey;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import mcx.gms.server.Refusal;

/**
 * The fields of a MIKEY I_MESSAGE with SAKKE (RFC 3830, 6043, 6509; TS 33.180 annex E).
 *
 * @param bundleId the CSB ID
 * @param random the RAND, or empty
 * @param identities by their roles
 * @param signed all that comes before the signature
 */
public record MikeyMessage(
        int bundleId,
        Instant time,
        Bytes random,
        Map<Integer, Bytes> identities,
        Bytes encapsulated,
        Optional<Bytes> parameters,
        Bytes signed,
        Bytes signature) {
    public static final int MAX_LENGTH = 8192;

    static final int INITIATOR = 1;
    static final int INITIATOR_KMS = 6;
    static final int RESPONDER_KMS = 7;
    static final int INITIATOR_UID = 8;
    static final int RESPONDER_UID = 9;

    static final int SIGN = 4;
    static final int TIMESTAMP = 5;
    static final int POLICY = 10;
    static final int RAND = 11;
    static final int IDENTITY = 14;
    static final int EXTENSION = 21;
    static final int SAKKE = 26;

    static final int KEY_PARAMETERS = 7;

    /** ECCSI in four bits, and the signature's length in twelve. */
    static final int SIGNATURE_HEADER = 0x2000 | Eccsi.SIGNATURE_LENGTH;

    public static MikeyMessage parse(Bytes octets) {
        Cursor in = new Cursor(octets);
        require(octets.length() <= MAX_LENGTH, "has more than " + MAX_LENGTH + " octets");
        require(in.octet() == 1 && in.octet() == SAKKE, "is not MIKEY version 1 with SAKKE");
        int next = in.octet();
        in.octet();
        int bundleId = in.take(4).toInt();
        skipSessions(in);
        Map<Integer, Bytes> identities = new HashMap<>();
        Optional<Instant> time = Optional.empty();
        Optional<Bytes> parameters = Optional.empty();
        Bytes encapsulated = Bytes.EMPTY;
        Bytes random = Bytes.EMPTY;
        while (next != SIGN) {
            int type = next;
            next = in.octet();
            int kind = in.octet();
            switch (type) {
                case TIMESTAMP -> {
                    require(kind <= 1, "has a counter in place of a time");
                    time = Optional.of(ntpTime(in.take(8)));
                }
                case RAND -> random = in.take(kind);
                case IDENTITY, POLICY, SAKKE -> {
                    in.octet();
                    Bytes value = in.counted();
                    if (type == IDENTITY) {
                        identities.put(kind, value);
                    }
                    encapsulated = type == SAKKE ? value : encapsulated;
                }
                case EXTENSION -> {
                    Bytes value = in.counted();
                    parameters = kind == KEY_PARAMETERS ? Optional.of(value) : parameters;
                }
                default -> require(false, "has a payload of the unknown type " + type);
            }
        }
        require(in.take(2).toInt() == SIGNATURE_HEADER && time.isPresent(), "needs a time and an ECCSI signature");
        Bytes signed = in.done();
        return new MikeyMessage(
                bundleId,
                time.orElseThrow(),
                random,
                identities,
                encapsulated,
                parameters,
                signed,
                in.take(Eccsi.SIGNATURE_LENGTH));
    }

    /** Unless the sender hides it. */
    public Optional<String> initiator() {
        return Optional.ofNullable(identities.get(INITIATOR)).map(Bytes::toText);
    }

    /** Whether it names this key set's owner as its receiver, openly or by UID. */
    public boolean isFor(KeySet receiver) {
        return receiver.period() == receiver.kms().periodAt(time)
                && (receiver.uid().equals(identities.get(RESPONDER_UID))
                        || Bytes.utf8(receiver.user()).equals(identities.get(2)));
    }

    public boolean isSignedBy(String user, KmsCertificate kms) {
        return Eccsi.verify(kms.authenticationKey(), kms.uid(user, kms.periodAt(time)), signed, signature);
    }

    private static void skipSessions(Cursor in) {
        int count = in.octet();
        int mapType = in.octet();
        require(mapType <= 2, "has a session map of the unknown type " + mapType);
        for (int session = 0; session < count; session++) {
            if (mapType == 0) {
                in.take(9);
            } else if (mapType == 2) {
                in.take(2);
                in.take(in.octet() & 0x7F);
                in.counted();
                in.take(in.octet());
            }
        }
    }

    /** NTP seconds start again in 2036 (RFC 4330 3). */
    public static Instant ntpTime(Bytes ntp) {
        long seconds = ntp.slice(0, 4).toNumber().longValue();
        return Instant.ofEpochSecond(
                seconds + (seconds >>> 31 == 0 ? 1L << 32 : 0) - KmsCertificate.SECONDS_BEFORE_1970);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw Refusal.malformed("The MIKEY message " + otherwise);
        }
    }
}
