package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static mcx.gms.it.rig.Octets.fixed;
import static mcx.gms.it.rig.Octets.hex;

import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.Wrapper;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.engines.RFC3394WrapEngine;
import org.bouncycastle.crypto.engines.RFC5649WrapEngine;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * A transport or integrity key in the hands of a KMS. It writes canonical XML itself and wraps with Bouncy Castle, so it
 * shares neither step with the server.
 *
 * @param secret in hex
 * @param derived whether it derives a key for each use and user (TS 33.180 F.1.4), or is used as it is
 */
public record KmsKey(int id, String secret, boolean derived) {
    public static final String DSIG = "http://www.w3.org/2000/09/xmldsig#";
    public static final String NAMESPACE = "urn:3gpp:ns:mcsecKMSInterface:1.0";
    public static final String ENVELOPED = "<Transform Algorithm=\"" + DSIG + "enveloped-signature\"></Transform>";
    private static final Pattern KEY = Pattern.compile("\"KeyContentType\">(\\p{XDigit}+)<");

    public KmsKey asItIs() {
        return new KmsKey(id, secret, false);
    }

    /** The key with which it signs this response. */
    public byte[] forIntegrity(String response) {
        return keyFor(0x52, response);
    }

    public byte[] forConfidentiality(String response) {
        return keyFor(0x51, response);
    }

    /** Wraps each key as RFC 3394 says, after the padding of XML Encryption. */
    public String wrap(String response) {
        return wrap(response, key -> run(new RFC3394WrapEngine(AESEngine.newInstance()), response, padded(key)));
    }

    public String wrapAsRfc5649(String response) {
        return wrap(response, key -> run(new RFC5649WrapEngine(AESEngine.newInstance()), response, key));
    }

    public String wrap(String response, UnaryOperator<byte[]> cipher) {
        return KEY.matcher(response)
                .replaceAll(key -> "\"EncKeyContentType\"><EncryptedKey xmlns=\"http://www.w3.org/2001/04/xmlenc#\">"
                        + "<EncryptionMethod Algorithm=\"http://www.w3.org/2001/04/xmlenc#kw-aes256\"></EncryptionMethod>"
                        + "<KeyInfo xmlns=\"" + DSIG + "\"><KeyName>" + name() + "</KeyName></KeyInfo>"
                        + "<CipherData><CipherValue>" + base64(cipher.apply(hex(key.group(1))))
                        + "</CipherValue></CipherData></EncryptedKey><");
    }

    public static byte[] padded(byte[] key) {
        byte[] padded = Arrays.copyOf(key, key.length / 8 * 8 + 8);
        padded[padded.length - 1] = (byte) (padded.length - key.length);
        return padded;
    }

    /** With a reference to the {@code KmsResponse}. */
    public String sign(String response) {
        String named = withId(response);
        return envelope("", named + signature(response, "#response", "", named));
    }

    /** With a reference to the {@code SignedKmsResponse} around it. */
    public String signWhole(String response) {
        String canonical = envelope(" Id=\"whole\"", response.replace(" xmlns=\"" + NAMESPACE + "\"", ""));
        return envelope(" Id=\"whole\"", response + signature(response, "#whole", ENVELOPED, canonical));
    }

    /** @param canonical what the reference and the transforms yield */
    public String signature(String response, String uri, String transforms, String canonical) {
        String info = "<SignedInfo xmlns=\"" + DSIG + "\">"
                + "<CanonicalizationMethod Algorithm=\"http://www.w3.org/TR/2001/REC-xml-c14n-20010315\"></CanonicalizationMethod>"
                + "<SignatureMethod Algorithm=\"http://www.w3.org/2001/04/xmldsig-more#hmac-sha256\"></SignatureMethod>"
                + "<Reference URI=\"" + uri + "\">"
                + (transforms.isEmpty() ? "" : "<Transforms>" + transforms + "</Transforms>")
                + "<DigestMethod Algorithm=\"http://www.w3.org/2001/04/xmlenc#sha256\"></DigestMethod>"
                + "<DigestValue>" + base64(Octets.sha256(canonical.getBytes(UTF_8)))
                + "</DigestValue></Reference></SignedInfo>";
        return "<Signature xmlns=\"" + DSIG + "\">" + info + "<SignatureValue>"
                + base64(Octets.hmac(forIntegrity(response), info.getBytes(UTF_8)))
                + "</SignatureValue><KeyInfo><KeyName>" + name() + "</KeyName></KeyInfo></Signature>";
    }

    public static String withId(String response) {
        return response.replaceFirst(" Version=", " Id=\"response\" Version=");
    }

    public static String envelope(String attributes, String content) {
        return "<SignedKmsResponse xmlns=\"" + NAMESPACE + "\"" + attributes + ">" + content + "</SignedKmsResponse>";
    }

    private byte[] run(Wrapper wrapper, String response, byte[] key) {
        wrapper.init(true, new KeyParameter(forConfidentiality(response)));
        return wrapper.wrap(key, 0, key.length);
    }

    private byte[] keyFor(int use, String response) {
        byte[] key = HexFormat.of().parseHex(secret);
        byte[] user = new Xml(response).texts("UserUri").get(0).getBytes(UTF_8);
        byte[] whole = Octets.hmac(key, Octets.parameters(use, user, fixed(Integer.toUnsignedLong(id), 4)));
        return derived ? Arrays.copyOfRange(whole, 32 - key.length, 32) : key;
    }

    private String name() {
        return base64(fixed(Integer.toUnsignedLong(id), 4));
    }

    private static String base64(byte[] octets) {
        return Base64.getEncoder().encodeToString(octets);
    }
}
