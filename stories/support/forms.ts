const VALIDATE = 'http://jabber.org/protocol/xdata-validate';

const options = (...labels: string[]) =>
  labels
    .map((label) => `<option label="${label}"><value>${label.toLowerCase()}</value></option>`)
    .join('\n    ');

export const everyField = `<x xmlns="jabber:x:data" type="form">
  <title>Room settings</title>
  <instructions>Changes apply to everyone in the tea room.</instructions>
  <field var="FORM_TYPE" type="hidden"><value>urn:example:settings</value></field>
  <field var="name" type="text-single" label="Name"><required/><value>Tea room</value></field>
  <field var="about" type="text-multi" label="Description">
    <value>Daily at four.</value>
    <value>Bring your own cup.</value>
  </field>
  <field var="secret" type="text-private" label="Password">
    <desc>Leave it empty for an open room.</desc>
  </field>
  <field var="public" type="boolean" label="List it in the directory"><value>1</value></field>
  <field var="tea" type="list-single" label="House tea">
    <value>oolong</value>
    ${options('Assam', 'Oolong', 'Rooibos')}
  </field>
  <field var="snacks" type="list-multi" label="Snacks">
    <value>scones</value>
    ${options('Scones', 'Mochi', 'Baklava')}
  </field>
  <field type="fixed"><value>Owners and moderators can change these settings.</value></field>
  <field var="owner" type="jid-single" label="Owner"><value>robin@example.org</value></field>
  <field var="moderators" type="jid-multi" label="Moderators">
    <value>ada@example.org</value>
    <value>mei@example.org</value>
  </field>
</x>`;

export const booking = `<x xmlns="jabber:x:data" type="form">
  <title>Book a table</title>
  <field var="name" label="Name"><required/></field>
  <field var="guests" label="Guests">
    <desc>Our largest table seats eight.</desc>
    <validate xmlns="${VALIDATE}" datatype="xs:int"><range min="1" max="8"/></validate>
  </field>
  <field var="day" label="Day">
    <validate xmlns="${VALIDATE}" datatype="xs:date"/>
  </field>
</x>`;

const room = (name: string, jid: string, people: number, isOpen: boolean) => `<item>
    <field var="name"><value>${name}</value></field>
    <field var="jid"><value>${jid}@rooms.example.org</value></field>
    <field var="people"><value>${people}</value></field>
    <field var="open"><value>${isOpen}</value></field>
  </item>`;

export const searchResult = `<x xmlns="jabber:x:data" type="result">
  <title>Rooms near you</title>
  <reported>
    <field var="name" label="Room"/>
    <field var="jid" label="Address" type="jid-single"/>
    <field var="people" label="People"/>
    <field var="open" label="Open" type="boolean"/>
  </reported>
  ${room('Tea room', 'tea', 8, true)}
  ${room('Secret garden', 'garden', 2, false)}
  ${room('Night owls', 'owls', 41, true)}
</x>`;

export const roomInfo = `<x xmlns="jabber:x:data" type="result">
  <title>Tea room</title>
  <field var="about" label="Description"><value>Daily at four.</value></field>
  <field var="logs" label="Archive"><value>https://example.org/tea</value></field>
  <field var="public" type="boolean" label="In the directory"><value>1</value></field>
</x>`;

export const arabic = `<x xmlns="jabber:x:data" type="form">
  <title>غرفة الشاي</title>
  <field var="name" label="الاسم"><value>عمر</value></field>
  <field var="tea" type="list-single" label="الشاي">
    <value>بالنعناع</value>
    ${options('بالنعناع', 'أخضر')}
  </field>
  <field var="sugar" type="boolean" label="مع السكر"><value>1</value></field>
</x>`;
