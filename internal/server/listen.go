package server

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"syscall"
	"time"
)

// portGrace is the time that a server that was just killed has to let go of its port.
const portGrace = 2 * time.Second

// listen comes before the database is opened, so that a mistake here is told at once.
func (s *Server) listen() (net.Listener, error) {
	c := s.config
	address, err := net.ResolveTCPAddr("tcp", c.Listen)
	if err != nil {
		return nil, fmt.Errorf("--listen takes a host and port, such as 127.0.0.1:8080: %w", err)
	}
	if !address.IP.IsLoopback() && len(c.tokens()) == 0 && !c.AllowUnauthenticated {
		return nil, fmt.Errorf("--listen %s is open to other machines, and no token is set; set LINKCAST_WRITE_TOKEN, or pass --allow-unauthenticated", c.Listen)
	}
	listener, err := bind(address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --listen, such as 127.0.0.1:8081", err)
	}
	s.atStop(func() { _ = listener.Close() })
	address = new(*listener.Addr().(*net.TCPAddr))
	if address.IP.IsUnspecified() {
		address.IP = net.IPv4(127, 0, 0, 1)
	}
	if c.TLSCert == "" {
		s.URL = "http://" + address.String()
		return listener, nil
	}
	certificate, err := tls.LoadX509KeyPair(c.TLSCert, c.TLSKey)
	if err != nil {
		return nil, fmt.Errorf("reading --tls-cert and --tls-key: %w", err)
	}
	s.URL = "https://" + address.String()
	return tls.NewListener(listener, &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}), nil
}

func bind(address *net.TCPAddr) (net.Listener, error) {
	for deadline := time.Now().Add(portGrace); ; time.Sleep(20 * time.Millisecond) {
		listener, err := net.ListenTCP("tcp", address)
		if !errors.Is(err, syscall.EADDRINUSE) || time.Now().After(deadline) {
			return listener, err
		}
	}
}
