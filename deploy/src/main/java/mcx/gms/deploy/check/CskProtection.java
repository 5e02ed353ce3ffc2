package mcx.gms.deploy.check;

import java.util.List;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Derivations;
import mcx.gms.mikey.Gcm;
import mcx.gms.mikey.Key;
import mcx.gms.peer.BodyPart;
import mcx.gms.protection.ClientKey;
import mcx.gms.protection.ClientSide;
import mcx.gms.server.Tokens;
import mcx.gms.xml.XmlText;

/** XML protection with a client-server key of its own (TS 24.379 6.6, TS 33.180 9.3). */
final class CskProtection implements Protection {
    private static final String ENCRYPTED_ELEMENT = """
            <%1$s type='Encrypted'>\
            <EncryptedData xmlns='http://www.w3.org/2001/04/xmlenc#' Type='http://www.w3.org/2001/04/xmlenc#Content'>\
            <EncryptionMethod Algorithm='http://www.w3.org/2009/xmlenc11#aes128-gcm'/>\
            <KeyInfo xmlns='http://www.w3.org/2000/09/xmldsig#'><KeyName>%2$s</KeyName></KeyInfo>\
            <CipherData><CipherValue>%3$s</CipherValue></CipherData></EncryptedData></%1$s>""";
    private static final String ENCRYPTED_URI = "sip:%s;iv=%s;key-id=%s;alg=128-aes-gcm@mc1-encryption.3gppnetwork.org";

    private final ClientKey csk;
    private final Bytes upload;

    CskProtection(McpttId user, KeyHolder keys, McpttId function) {
        this.csk = new ClientKey(user, Key.draw(Key.Purpose.CSK), Bytes.EMPTY);
        this.upload = keys.upload(csk.key(), function.uri());
    }

    @Override
    public String element(String name, String content) {
        return ENCRYPTED_ELEMENT.formatted(name, keyName(), encrypt(content).toBase64());
    }

    @Override
    public String attribute(String name, String uri) {
        Bytes sealed = encrypt(uri);
        String iv = sealed.slice(0, Gcm.IV_LENGTH).toBase64();
        return XmlText.attribute(
                name, ENCRYPTED_URI.formatted(sealed.from(Gcm.IV_LENGTH).toBase64(), iv, keyName()));
    }

    @Override
    public List<BodyPart> upload() {
        return List.of(new BodyPart("application/mikey", Tokens.next() + "@check", upload));
    }

    @Override
    public List<BodyPart> sign(List<BodyPart> parts) {
        return ClientSide.sign(parts, csk);
    }

    @Override
    public List<BodyPart> open(List<BodyPart> parts) {
        return ClientSide.open(parts, csk);
    }

    private String keyName() {
        return Bytes.number(csk.key().id(), 4).toBase64();
    }

    /** The IV, the ciphertext and the tag. */
    private Bytes encrypt(String text) {
        return Gcm.seal(Derivations.xmlConfidentialityKey(csk.key(), csk.user().uri()), Bytes.EMPTY, Bytes.utf8(text));
    }
}
