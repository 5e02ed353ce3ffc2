package mcx.gms.rest;

import io.undertow.servlet.ServletExtension;
import io.undertow.servlet.api.DeploymentInfo;
import io.undertow.util.Headers;
import jakarta.servlet.ServletContext;

/** Takes the cookies out of each request. XCAP has none, and the servlet container fails on too many. */
public final class NoCookies implements ServletExtension {
    @Override
    public void handleDeployment(DeploymentInfo deployment, ServletContext context) {
        deployment.addInitialHandlerChainWrapper(next -> exchange -> {
            exchange.getRequestHeaders().remove(Headers.COOKIE);
            next.handleRequest(exchange);
        });
    }
}
