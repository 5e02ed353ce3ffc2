package mcx.gms.mikey;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** What is said about a key beside it (TS 33.180 E.6). It is read in any {@link ParametersForm}. */
public record KeyParameters(boolean revoked, List<String> groups) {
    public static final KeyParameters NONE = new KeyParameters(false, List.of());

    private static final int AES_128_GCM = 1;
    private static final int GROUP_ID = 0x7B;
    private static final int HEADER_LENGTH = 32;

    /** No activation or expiry time is stated: a key is in force until it is revoked. */
    Bytes seal(Key key, int payloadKeyId, Instant now, ParametersForm form) {
        Bytes list = groups.stream()
                .map(group ->
                        Bytes.join(Bytes.number(GROUP_ID, 1), Bytes.utf8(group).counted()))
                .reduce(Bytes.number(groups.size(), 1), Bytes::join);
        Bytes plain = Bytes.join(
                Bytes.number(key.tag(), 1),
                Bytes.number(revoked ? 0 : 1, 4),
                Bytes.of(new byte[10]),
                Bytes.EMPTY.counted(),
                key.isFor(Key.Purpose.CSK) ? Bytes.EMPTY : list.counted());
        Bytes iv = Bytes.random(16);
        Bytes header = Bytes.join(
                Bytes.number(form.messageType(), 1),
                Bytes.number(now.getEpochSecond(), 5),
                Bytes.of(new byte[5]),
                Bytes.number(AES_128_GCM, 1),
                iv,
                Bytes.number(payloadKeyId, 4));
        return Bytes.join(
                header,
                Bytes.number(form.payloadIei(), 1),
                Gcm.encrypt(Derivations.payloadKey(key.secret(), payloadKeyId), iv, header, form.frame(plain))
                        .counted());
    }

    /** An older form is too short to be protected, and says nothing that is used here. */
    static KeyParameters open(Bytes extension, Bytes secret) {
        if (extension.length() < HEADER_LENGTH) {
            return NONE;
        }
        Bytes header = extension.slice(0, HEADER_LENGTH);
        Bytes plain = Gcm.decrypt(
                Derivations.payloadKey(secret, header.last(4).toInt()),
                header.slice(12, 28),
                header,
                new Cursor(extension.from(HEADER_LENGTH + 1)).counted());
        // Bare parameters have zeros where framed ones have their length.
        Cursor fields = new Cursor(plain.slice(1, 3).toInt() == plain.length() - 3 ? plain.from(3) : plain);
        int tag = fields.octet();
        boolean revoked = (fields.take(4).toInt() & 1) == 0;
        fields.take(10);
        fields.counted();
        List<String> groups = new ArrayList<>();
        if ((tag == 0 || tag == 4) && fields.hasMore()) {
            Cursor list = new Cursor(fields.counted());
            for (int left = list.hasMore() ? list.octet() : 0; left > 0; left--) {
                list.octet();
                groups.add(list.counted().toText());
            }
        }
        return new KeyParameters(revoked, groups);
    }
}
