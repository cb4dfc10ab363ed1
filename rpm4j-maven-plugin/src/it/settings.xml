<settings>
  <servers><server><id>signing</id><passphrase>open sesame</passphrase></server></servers>
</settings>
