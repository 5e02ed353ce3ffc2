package mcx.gms.operator;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.digests.SHA256Digest;

/** A generated password. It is so many random bits, 144 for an operator, that a slow hash would protect it no better than SHA-256. */
public record Password(String text) {
    private static final String PREFIX = "gms_";
    private static final Pattern OF_DATABASE = Pattern.compile(PREFIX + "[\\w-]{24}");
    private static final SecureRandom RANDOM = new SecureRandom();

    static Password forDatabase() {
        return new Password(PREFIX + forFile().text());
    }

    public static Password forFile() {
        byte[] bits = new byte[18];
        RANDOM.nextBytes(bits);
        return new Password(Base64.getUrlEncoder().encodeToString(bits));
    }

    /** The form tells where to look, so that a file's operator needs no database, and no name can hide another. */
    boolean isForDatabase() {
        return OF_DATABASE.matcher(text).matches();
    }

    public String digest() {
        byte[] bytes = text.getBytes(UTF_8);
        SHA256Digest sha = new SHA256Digest();
        byte[] digest = new byte[sha.getDigestSize()];
        sha.update(bytes, 0, bytes.length);
        sha.doFinal(digest, 0);
        return HexFormat.of().formatHex(digest);
    }

    public boolean hasDigest(String digest) {
        return MessageDigest.isEqual(digest().getBytes(US_ASCII), digest.getBytes(US_ASCII));
    }

    @Override
    public String toString() {
        return "a password";
    }
}
