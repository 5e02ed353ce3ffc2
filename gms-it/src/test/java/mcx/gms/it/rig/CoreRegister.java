package mcx.gms.it.rig;

/** The third-party REGISTER that an S-CSCF sends for a radio, being put together. It encloses the radio's REGISTER and the 200. */
public final class CoreRegister {
    public static final String MCPTT_TAGS =
            ";+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";
    public static final String MCDATA_TAGS =
            ";+g.3gpp.mcdata;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcdata\"";

    private final SipAgent core;
    private final Radio radio;
    private String identity;
    private String contact;
    private String tags = "";
    private String ownHeaders = "";
    private String type = "";
    private String body = "";
    private String okHeaders = "";

    public CoreRegister(SipAgent core, Radio radio) {
        this.core = core;
        this.radio = radio;
        this.identity = radio.publicIdentity();
        this.contact = "<sip:ue@192.0.2.1>;+sip.instance=\"<" + radio.client() + ">\"";
    }

    public CoreRegister of(String publicIdentity) {
        identity = publicIdentity;
        return this;
    }

    public CoreRegister at(String value) {
        contact = value;
        return this;
    }

    public CoreRegister tags(String parameters) {
        tags = parameters;
        return this;
    }

    public CoreRegister withToken() {
        return body(Request.INFO_TYPE, radio.credentials());
    }

    public CoreRegister body(String mediaType, String text) {
        type = "Content-Type: " + mediaType + "\r\n";
        body = text;
        return this;
    }

    /** Adds a header to the radio's own REGISTER. */
    public CoreRegister asking(String line) {
        ownHeaders += line + "\r\n";
        return this;
    }

    /** Adds a header to the enclosed 200. */
    public CoreRegister answered(String line) {
        okHeaders += line + "\r\n";
        return this;
    }

    public CoreRegister associated(String... identities) {
        return answered("P-Associated-URI: <" + String.join(">, <", identities) + ">");
    }

    public Request lasting(long seconds) {
        String own = "REGISTER sip:ims.example.com SIP/2.0\r\nContact: " + contact + tags + "\r\nExpires: " + seconds
                + "\r\n" + ownHeaders + type + "Content-Length: " + body.length() + "\r\n\r\n" + body;
        return core.call("sip:scscf.example.com", Radio.FUNCTION)
                .request("REGISTER")
                .header("To", "<" + identity + ">")
                .header("Expires", seconds)
                .part(
                        "multipart/mixed;boundary=core",
                        part(own) + part("SIP/2.0 200 OK\r\n" + okHeaders + "Content-Length: 0\r\n\r\n")
                                + "--core--\r\n");
    }

    /** Sends it, and expects it to be taken. */
    public Message register(long seconds) {
        return lasting(seconds).send().expect(200);
    }

    public static String part(String message) {
        return "--core\r\nContent-Type: message/sip\r\n\r\n" + message + "\r\n";
    }
}
