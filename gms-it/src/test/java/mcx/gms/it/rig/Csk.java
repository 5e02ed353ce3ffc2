package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Cipher;

/** A client-server key, with which a client encrypts and signs its SIP bodies and checks the server's. It writes canonical XML by hand. */
public final class Csk {
    public static final String UPLOAD_TYPE = "application/mikey";
    public static final String SIGNED_TYPE = "application/vnd.3gpp.mcptt-signed+xml";
    private static final String DSIG = "http://www.w3.org/2000/09/xmldsig#";
    private static final Pattern PART =
            Pattern.compile("(?s)Content-Type: ([^\r]+)\r\nContent-ID: <([^>]+)>\r\n\r\n(.*?)\r\n--");
    private static final Pattern DATA =
            Pattern.compile("(?s)<EncryptedData.*?<CipherValue>([^<]+)<.*?</EncryptedData>");
    private static final Pattern URI =
            Pattern.compile("sip:([^;\"]+);iv=([^;]+);key-id=[^;]+;alg=128-aes-gcm@mc1-encryption.3gppnetwork.org");

    private final byte[] secret;
    private final byte[] id;
    private final byte[] rand = random(16);
    private final byte[] confidentiality;
    private final byte[] integrity;

    public Csk(String user) {
        this(user, random(16), Octets.join(new byte[] {0x2A}, random(3)));
    }

    /** One that an earlier run has uploaded. */
    public Csk(String user, byte[] secret, byte[] id) {
        this.secret = secret;
        this.id = id;
        confidentiality = Octets.derive(secret, 0x51, user.getBytes(UTF_8), id);
        integrity = Octets.derive(secret, 0x52, user.getBytes(UTF_8), id);
    }

    public String secret() {
        return HexFormat.of().formatHex(secret);
    }

    public String upload(KeyRing keys, String server) {
        return base64(keys.upload(secret, id, rand, server));
    }

    FloorCipher floorCipher() {
        return new FloorCipher(secret, id, rand);
    }

    /** Encrypts the values of mcptt-info and the URIs in attributes. */
    public String encrypt(String xml) {
        String elements = Pattern.compile("type=\"Normal\">(<mcptt(URI|String)>.*?</mcptt\\2>)")
                .matcher(xml)
                .replaceAll(found -> {
                    byte[] iv = random(12);
                    return "type=\"Encrypted\"><e:EncryptedData xmlns:e=\"http://www.w3.org/2001/04/xmlenc#\"><KeyInfo xmlns=\""
                            + DSIG + "\"><KeyName>" + base64(id) + "</KeyName></KeyInfo><e:CipherData><e:CipherValue>"
                            + base64(Octets.join(iv, encrypt(iv, found.group(1))))
                            + "</e:CipherValue></e:CipherData></e:EncryptedData>";
                });
        return Pattern.compile(" (entity|id|group|uri)=\"([^\"]+)\"")
                .matcher(elements)
                .replaceAll(found -> {
                    byte[] iv = random(12);
                    return " %s=\"sip:%s;iv=%s;key-id=%s;alg=128-aes-gcm@mc1-encryption.3gppnetwork.org\""
                            .formatted(found.group(1), base64(encrypt(iv, found.group(2))), base64(iv), base64(id));
                });
    }

    /** The signatures of parts, by their Content-IDs. */
    public String sign(Map<String, String> parts) {
        return parts.entrySet().stream()
                .map(part -> {
                    String info = signedInfo(part.getKey(), part.getValue());
                    return "<Signature xmlns=\"" + DSIG + "\">" + info + "<SignatureValue>"
                            + base64(Octets.hmac(integrity, info.getBytes(UTF_8)))
                            + "</SignatureValue><KeyInfo><KeyName>" + base64(id) + "</KeyName></KeyInfo></Signature>";
                })
                .collect(joining("", "<signatures xmlns=\"urn:3gpp:ns:mcpttSignedDoc:1.0\">", "</signatures>"));
    }

    /** The XML parts of a message from the server, each checked against its signature and decrypted. */
    public List<Xml> open(Message message) {
        List<MatchResult> parts = PART.matcher(message.body()).results().toList();
        MatchResult signatures = parts.get(parts.size() - 1);
        assertThat(signatures.group(1)).isEqualTo(SIGNED_TYPE);
        List<MatchResult> xml = parts.subList(0, parts.size() - 1).stream()
                .filter(part -> part.group(1).endsWith("xml"))
                .toList();
        assertThat(new Xml(signatures.group(3)).texts("SignatureValue"))
                .isEqualTo(xml.stream()
                        .map(part -> base64(Octets.hmac(
                                integrity,
                                signedInfo(part.group(2), part.group(3)).getBytes(UTF_8))))
                        .toList());
        return xml.stream().map(part -> new Xml(decrypt(part.group(3)))).toList();
    }

    private String decrypt(String xml) {
        String elements = DATA.matcher(xml).replaceAll(found -> {
            byte[] value = Base64.getDecoder().decode(found.group(1));
            return decrypt(Arrays.copyOf(value, 12), Arrays.copyOfRange(value, 12, value.length));
        });
        return URI.matcher(elements)
                .replaceAll(found -> decrypt(
                        Base64.getDecoder().decode(found.group(2)),
                        Base64.getDecoder().decode(found.group(1))));
    }

    private String decrypt(byte[] iv, byte[] cipher) {
        return Matcher.quoteReplacement(
                new String(Octets.gcm(Cipher.DECRYPT_MODE, confidentiality, iv, new byte[0], cipher), UTF_8));
    }

    private byte[] encrypt(byte[] iv, String text) {
        return Octets.gcm(Cipher.ENCRYPT_MODE, confidentiality, iv, new byte[0], text.getBytes(UTF_8));
    }

    private static String signedInfo(String contentId, String content) {
        return "<SignedInfo xmlns=\"" + DSIG
                + "\"><CanonicalizationMethod Algorithm=\"http://www.w3.org/TR/2001/REC-xml-c14n-20010315\"></CanonicalizationMethod>"
                + "<SignatureMethod Algorithm=\"http://www.w3.org/2001/04/xmldsig-more#hmac-sha256\"></SignatureMethod><Reference URI=\"cid:"
                + contentId + "\">"
                + "<DigestMethod Algorithm=\"http://www.w3.org/2001/04/xmlenc#sha256\"></DigestMethod><DigestValue>"
                + base64(Octets.sha256(content.getBytes(UTF_8)))
                + "</DigestValue></Reference></SignedInfo>";
    }

    private static String base64(byte[] octets) {
        return Base64.getEncoder().encodeToString(octets);
    }

    private static byte[] random(int length) {
        byte[] octets = new byte[length];
        ThreadLocalRandom.current().nextBytes(octets);
        return octets;
    }
}
