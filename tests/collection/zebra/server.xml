<yazgfs>
  <server><config>zebra.cfg</config><cql2rpn>cql.properties</cql2rpn></server>
</yazgfs>
