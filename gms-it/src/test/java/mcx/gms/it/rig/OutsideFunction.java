package mcx.gms.it.rig;

/** A partner's participating function, which affiliates its users to the server's groups. */
public record OutsideFunction(SipAgent agent) {
    public static final String FILTER_TYPE = "application/simple-filter+xml";

    public Call call() {
        return agent.call(Scenario.OUTSIDE_FUNCTION, "sip:mcptt-cf@example.com");
    }

    public Request request(Call call, String method, String group, String user) {
        return call.request(method)
                .header("P-Asserted-Identity", "<" + Scenario.OUTSIDE_FUNCTION + ">")
                .header("Event", "presence")
                .header("Expires", Radio.ENDLESS)
                .info("mcptt-request-uri", group, "mcptt-calling-user-id", user);
    }

    public Request publish(String group, String user, String publishId, String... clients) {
        return request(call(), "PUBLISH", group, user)
                .part(Radio.PIDF_TYPE, Radio.pidf(group, user, "client", publishId, clients));
    }
}
