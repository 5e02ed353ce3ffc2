package mcx.gms.kms;

import java.security.GeneralSecurityException;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.IllegalBlockSizeException;
import javax.crypto.spec.SecretKeySpec;
import javax.xml.namespace.QName;
import mcx.gms.mikey.Bytes;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlElement;

/**
 * Opens the keys of a key set that are under the transport key (TS 33.180 9.3.4.2, D.3.3.2). RFC 3394 wraps only whole
 * blocks, which two of the three keys are not. One implementation pads them as XML Encryption does, and another uses RFC
 * 5649 under the same name. Each has an integrity check, so both can be tried.
 */
record WrappedKeys(Optional<SharedKey> transportKey) {
    private static final String XENC = "http://www.w3.org/2001/04/xmlenc#";
    static final QName ENCRYPTED_KEY = new QName(XENC, "EncryptedKey");
    private static final Set<String> ALGORITHMS =
            Set.of(XENC + "kw-aes256", "http://www.w3.org/2009/xmlenc11#kw-aes-256-pad");
    private static final int BLOCK = 8;

    /** @param length of the key without padding */
    Bytes open(XmlElement encryptedKey, int length) {
        SharedKey key = transportKey.orElseThrow(
                () -> Refusal.malformed("It is under a transport key, and gms.kms.transport-key-file is not set"));
        if (!encryptedKey
                .child(new QName(XENC, "EncryptionMethod"))
                .flatMap(method -> method.attribute("Algorithm"))
                .map(ALGORITHMS::contains)
                .orElse(true)) {
            throw Refusal.malformed("Its keys must be wrapped with " + XENC + "kw-aes256");
        }
        Bytes wrapped = Bytes.base64(encryptedKey
                .child(new QName(XENC, "CipherData"))
                .flatMap(data -> data.child(new QName(XENC, "CipherValue")))
                .map(XmlElement::text)
                .orElse(""));
        return key.forConfidentiality().stream()
                .flatMap(secret -> Stream.concat(
                        unwrap("AES/KW/NoPadding", secret, wrapped).map(padded -> unpadded(padded, length)).stream(),
                        unwrap("AES/KWP/NoPadding", secret, wrapped).stream()))
                .findFirst()
                .orElseThrow(() -> Refusal.malformed(
                        "Its keys cannot be unwrapped with " + key.against(SignedResponse.keyName(encryptedKey))));
    }

    private static Optional<Bytes> unwrap(String transformation, Bytes secret, Bytes wrapped) {
        if (wrapped.length() < 3 * BLOCK || wrapped.length() % BLOCK != 0) {
            return Optional.empty();
        }
        try {
            Cipher cipher = Cipher.getInstance(transformation);
            cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(secret.toArray(), "AES"));
            return Optional.of(Bytes.of(cipher.doFinal(wrapped.toArray())));
        } catch (IllegalBlockSizeException | BadPaddingException underAnotherKey) {
            return Optional.empty();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The last octet counts the padding. A key that fills its blocks may have none. */
    private static Bytes unpadded(Bytes padded, int length) {
        return padded.length() == length
                ? padded
                : padded.slice(
                        0, padded.length() - padded.from(padded.length() - 1).toInt());
    }
}
