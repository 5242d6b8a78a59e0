package org.jolsrd.daemon.plugin.web;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.jolsrd.olsr.Nanos.SECOND;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.time.Instant;
import java.util.Date;
import org.jolsrd.daemon.io.RequestServer;
import org.jolsrd.daemon.io.internal.Connection;
import org.jolsrd.olsr.net.Address;

/** One request to the status page and its answer, through Netty's HTTP codec. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write fails the body's too.
final class HttpExchange extends ChannelInboundHandlerAdapter {
  private static final long REQUEST_NANOS = 5 * SECOND;
  private static final int MAX_HEADER_BYTES = 8192;

  /** The path that Netty's decoder gives a request whose first line it cannot read. */
  private static final String UNREADABLE = "/bad-request";

  /** An answer, before its headers are added. */
  @SuppressWarnings("ArrayRecordComponent") // Handed on once, and never compared.
  record Reply(HttpResponseStatus status, String contentType, byte[] body) {
    Reply(HttpResponseStatus status, String contentType, String body) {
      this(status, contentType, body.getBytes(UTF_8));
    }

    static Reply error(HttpResponseStatus status) {
      return new Reply(status, "text/plain; charset=utf-8", status + "\n");
    }
  }

  /** What is served. */
  @FunctionalInterface
  interface Site {
    Reply get(Address client, String path) throws IOException;
  }

  private final Connection connection;
  private final Site site;
  private boolean answered;

  private HttpExchange(Connection connection, Site site) {
    this.connection = connection;
    this.site = site;
  }

  static void start(Connection connection, Site site) {
    HttpExchange exchange = new HttpExchange(connection, site);
    connection.read(
        REQUEST_NANOS,
        exchange::onSilence,
        new LenientDecoder(),
        new HttpResponseEncoder(),
        exchange);
  }

  /** Scripts that use netcat leave out the empty line that ends a request. */
  private void onSilence() {
    if (!answered) {
      ChannelHandlerContext first = connection.channel().pipeline().firstContext();
      first.fireChannelRead(Unpooled.copiedBuffer("\n\n", US_ASCII));
    }
    if (!answered) {
      answer(Reply.error(HttpResponseStatus.REQUEST_TIMEOUT), true);
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    // Only the first line counts, so a header that is too long, such as a cookie, does no harm.
    if (message instanceof HttpRequest request && !answered) {
      connection.serve(
          () ->
              answer(
                  request.uri().isEmpty()
                          || (request.decoderResult().isFailure()
                              && request.uri().equals(UNREADABLE))
                      ? Reply.error(HttpResponseStatus.BAD_REQUEST)
                      : site.get(
                          connection.client(), new QueryStringDecoder(request.uri()).rawPath()),
                  !request.method().equals(HttpMethod.HEAD)));
    }
    ReferenceCountUtil.release(message);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }

  private void answer(Reply reply, boolean withBody) {
    answered = true;
    HttpResponse head = new DefaultHttpResponse(HttpVersion.HTTP_1_1, reply.status());
    // Spelt with capitals, as scripts that search the answer expect.
    head.headers()
        .set("Date", DateFormatter.format(Date.from(Instant.now())))
        .set("Server", "jolsrd")
        .set("Connection", "close")
        .set("Content-Type", reply.contentType())
        .set("X-Content-Type-Options", "nosniff")
        .set(
            "Content-Security-Policy",
            "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:")
        .setInt("Content-Length", reply.body().length)
        .set("Cache-Control", "no-cache");
    connection.channel().write(head);
    connection.answer(withBody ? reply.body() : new byte[0]);
  }

  /** Also takes what people type: lines that end in a bare line feed, and no HTTP version. */
  private static final class LenientDecoder extends HttpRequestDecoder {
    LenientDecoder() {
      super(
          new HttpDecoderConfig()
              .setMaxInitialLineLength(RequestServer.MAX_REQUEST_BYTES)
              .setMaxHeaderSize(MAX_HEADER_BYTES)
              .setStrictLineParsing(false));
    }

    @Override
    protected HttpMessage createMessage(String[] words) throws Exception {
      return super.createMessage(
          words[2].isEmpty() ? new String[] {words[0], words[1], "HTTP/1.0"} : words);
    }
  }
}
