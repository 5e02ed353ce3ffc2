package mcx.gms.mikey;

/**
 * A key of 16 octets. The top four bits of its ID are its purpose (TS 33.180 annex G). A key that is shared with the KMS may
 * have 32 octets, and any ID.
 */
public record Key(int id, Bytes secret) {
    /** The purposes that this server deals with. */
    public enum Purpose {
        /** Group master key. */
        GMK(0),
        /** Client-server key. */
        CSK(2),
        /** Multicast key for floor control. */
        MKFC(4);

        private final int tag;

        Purpose(int tag) {
            this.tag = tag;
        }
    }

    public static Key draw(Purpose purpose) {
        return new Key((purpose.tag << 28) | (Bytes.random(4).toInt() >>> 4), Bytes.random(Sakke.SECRET_LENGTH));
    }

    public boolean isFor(Purpose purpose) {
        return tag() == purpose.tag;
    }

    int tag() {
        return id >>> 28;
    }
}
