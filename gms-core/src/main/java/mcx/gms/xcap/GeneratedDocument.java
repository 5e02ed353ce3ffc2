package mcx.gms.xcap;

import mcx.gms.server.Tokens;

/** A document that is stored nowhere. Its entity tag is a digest of its text, so it is the same on every node and changes only with that text. */
public record GeneratedDocument(String text, ETag etag) {
    public GeneratedDocument(String text) {
        this(text, new ETag(Tokens.digest(text)));
    }
}
