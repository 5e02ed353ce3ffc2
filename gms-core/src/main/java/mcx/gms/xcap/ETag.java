package mcx.gms.xcap;

import mcx.gms.server.Tokens;

/**
 * Names one version of one document, for good: it is never used again, not even after a deletion.
 *
 * @param value without the quotes that HTTP adds
 */
public record ETag(String value) {

    static ETag fresh() {
        return new ETag(Tokens.next());
    }

    /** The tag of this version as it is adapted to a client that cannot read the stored text. */
    public ETag adapted() {
        return new ETag(value + "-adapted");
    }

    public String quoted() {
        return '"' + value + '"';
    }
}
