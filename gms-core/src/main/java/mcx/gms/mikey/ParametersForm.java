package mcx.gms.mikey;

/**
 * How key parameters are framed (TS 33.180 E.6.1). Implementations differ, and the standard's values for the three octets
 * were not at hand.
 *
 * @param framed whether the parameters start with an identifier and a length
 * @param messageType of the protected payload around them
 * @param payloadIei the identifier of its ciphertext
 * @param parametersIei the identifier of framed parameters
 */
public record ParametersForm(boolean framed, int messageType, int payloadIei, int parametersIei) {
    /** That of Streamwide's published messages. */
    public static final ParametersForm DEFAULT = new ParametersForm(false, 0x43, 0, 0);

    /** Differs between any two forms that give other octets, and is empty for the default. */
    public String label() {
        if (!framed && messageType == DEFAULT.messageType && payloadIei == DEFAULT.payloadIei) {
            return "";
        }
        return messageType + "," + payloadIei + (framed ? "," + parametersIei : "");
    }

    Bytes frame(Bytes parameters) {
        return framed ? Bytes.join(Bytes.number(parametersIei, 1), parameters.counted()) : parameters;
    }
}
